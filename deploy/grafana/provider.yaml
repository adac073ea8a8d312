apiVersion: 1
providers:
  - { name: doldrums, options: { path: /var/lib/grafana/dashboards } }
