apiVersion: apps/v1
kind: Deployment
metadata:
  name: doldrums-gateway
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: doldrums-gateway }
  template:
    metadata:
      labels: { app.kubernetes.io/name: doldrums-gateway }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: doldrums-gateway }
      containers:
        - name: doldrums
          args: [gateway]
          env:
            - { name: DOLDRUMS_GATEWAY__LISTEN, value: "0.0.0.0:50051" }
            # A Service chooses a pod for each connection, so new pods get clients only as those renew theirs.
            - { name: DOLDRUMS_GATEWAY__MAX_CONNECTION_SECONDS, value: "300" }
            - { name: DOLDRUMS_GATEWAY__TOKENS_FILE, value: /secrets/tokens/tokens }
            - { name: DOLDRUMS_GATEWAY__CERT_FILE, value: /secrets/tls/tls.crt }
            - { name: DOLDRUMS_GATEWAY__KEY_FILE, value: /secrets/tls/tls.key }
          ports:
            - { name: grpc, containerPort: 50051 }
          lifecycle:
            # New calls keep coming until every node has learnt that this pod is going.
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: 250m, memory: 2Gi }
            # Twice gateway.max_memory_bytes.
            limits: { memory: 4Gi }
          volumeMounts:
            - { name: tokens, mountPath: /secrets/tokens, readOnly: true }
            - { name: tls, mountPath: /secrets/tls, readOnly: true }
      volumes:
        - { name: tokens, secret: { secretName: doldrums-tokens, defaultMode: 0440 } }
        - { name: tls, secret: { secretName: doldrums-tls, defaultMode: 0440 } }
---
apiVersion: v1
kind: Service
metadata:
  name: doldrums
spec:
  selector: { app.kubernetes.io/name: doldrums-gateway }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: doldrums-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: doldrums-gateway }
