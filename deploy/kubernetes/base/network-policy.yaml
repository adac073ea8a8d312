# Only what is listed gets in or out. Namespaces are admitted by the label doldrums/role.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: doldrums
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [doldrums-gateway, doldrums-worker] }
  policyTypes: [Ingress, Egress]
  ingress:
    - from: [{ namespaceSelector: { matchLabels: { doldrums/role: client } } }]
      ports: [{ port: grpc }]
    - from: [{ namespaceSelector: { matchLabels: { doldrums/role: monitoring } } }]
      ports: [{ port: admin }]
  egress:
    - to: [{ namespaceSelector: { matchLabels: { doldrums/role: broker } } }]
      ports: [{ port: 5671 }, { port: 5672 }]
    - to: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: kube-system } } }]
      ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
