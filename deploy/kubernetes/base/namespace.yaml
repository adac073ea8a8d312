apiVersion: v1
kind: Namespace
metadata:
  name: doldrums
  labels:
    pod-security.kubernetes.io/enforce: restricted
