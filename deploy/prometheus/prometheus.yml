# For the Compose stack. In Kubernetes the pods carry prometheus.io annotations instead.
global:
  scrape_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: doldrums
    dns_sd_configs:
      - { names: [gateway, worker], type: A, port: 9464 }
