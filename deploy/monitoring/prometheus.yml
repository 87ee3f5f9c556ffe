# For the Compose file. A name resolves to every replica of its service.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: capa
    metrics_path: /q/metrics
    dns_sd_configs:
      - names: [geometry, integration, optimizer, estimator, tracker, console]
        type: A
        port: 8080
