# Scrapes the servers of ../compose.yaml.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: slackline
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ["server-1:8080", "server-2:8080"]
