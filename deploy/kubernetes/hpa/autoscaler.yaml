# For clusters without KEDA. A busy slot uses a whole CPU, so CPU stands in for the queue.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: doldrums-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: doldrums-worker }
  minReplicas: 1
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
