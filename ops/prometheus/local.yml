# Scrapes a server on this machine: prometheus --config.file=ops/prometheus/local.yml
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: slackline
    static_configs:
      - targets: ["127.0.0.1:8080"]
