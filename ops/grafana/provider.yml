# Has Grafana load the dashboards that ../compose.yaml mounts.
apiVersion: 1

providers:
  - name: slackline
    type: file
    options:
      path: /etc/slackline/dashboards
