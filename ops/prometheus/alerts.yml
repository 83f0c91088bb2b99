# For the servers of one cluster, scraped as the job "slackline". docs/monitoring.md says what to do about each alert.
# Critical means that requests are refused or go unanswered until someone acts.
groups:
  - name: slackline-servers
    rules:
      # Also fires when the job has no targets, which would keep every other rule quiet.
      - alert: SlacklineNoServer
        expr: absent(up{job="slackline"} == 1)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No server answers Prometheus.

      - alert: SlacklineServerDown
        expr: up{job="slackline"} == 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not answer Prometheus."

      # A server that comes back within a minute never counts as down.
      - alert: SlacklineServerRestarting
        expr: changes(process_start_time_seconds{job="slackline"}[30m]) > 2
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} restarted {{ $value }} times in 30 minutes."

      - alert: SlacklineServerNotReady
        expr: slackline_ready{job="slackline"} == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has not been ready for 5 minutes."

      - alert: SlacklineHeapNearLimit
        expr: slackline_heap_used_ratio{job="slackline"} > 0.75
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The old generation of {{ $labels.instance }} is {{ $value | humanizePercentage }} full."

  - name: slackline-partitions
    rules:
      - alert: SlacklinePartitionsUnowned
        expr: 8 - sum(slackline_partitions{job="slackline"}) > 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "No server owns {{ $value }} of the 8 partitions."

      # A surplus would hide an unowned partition from the rule above.
      - alert: SlacklinePartitionsOwnedTwice
        expr: sum(slackline_partitions{job="slackline"}) > 8
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The servers claim {{ $value }} partitions, and there are 8."

      # One failure mends itself.
      - alert: SlacklinePartitionFailing
        expr: increase(slackline_partition_failures_total{job="slackline"}[10m]) > 3
        labels:
          severity: critical
        annotations:
          summary: "Partitions on {{ $labels.instance }} keep stopping."

      # Restarting each server in turn moves every partition twice, which makes 16.
      - alert: SlacklinePartitionsMoving
        expr: sum(increase(slackline_takeovers_total{job="slackline"}[30m])) > 32
        labels:
          severity: warning
        annotations:
          summary: Partitions keep moving between servers.

      - alert: SlacklineCommitsSlow
        expr: >-
          rate(slackline_commit_seconds_sum{job="slackline"}[5m])
          / rate(slackline_commit_seconds_count{job="slackline"}[5m]) > 0.5
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "A transaction on {{ $labels.instance }} takes {{ $value | humanizeDuration }} on average."

  - name: slackline-requests
    rules:
      # The instance is left out so that a takeover does not start the wait again.
      - alert: SlacklineBacklog
        expr: max by (partition) (slackline_consumer_lag{job="slackline"}) > 10000
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value }} requests wait on partition {{ $labels.partition }}."

      # A client that waits for each answer never builds a backlog.
      - alert: SlacklineStalled
        expr: >-
          sum by (instance) (slackline_consumer_lag{job="slackline"}) > 0
          and on (instance) rate(slackline_requests_total{job="slackline"}[5m]) == 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Requests wait on {{ $labels.instance }}, and it answers none."

      - alert: SlacklineMemoryRefusals
        expr: increase(slackline_rejections_total{job="slackline", code="memory_limit"}[10m]) > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} refuses requests for want of memory."

      - alert: SlacklineInternalErrors
        expr: increase(slackline_rejections_total{job="slackline", code="internal_error"}[10m]) > 0
        labels:
          severity: warning
        annotations:
          summary: "A request met a fault in Slackline on {{ $labels.instance }}."

      - alert: SlacklineSessionsUnavailable
        expr: slackline_sessions_unavailable{job="slackline"} > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot restore {{ $value }} of its sessions."
