# promtool test rules ops/prometheus/alerts.test.yml
# A series has a sample a minute from minute 0. "5x3" is four samples of 5, and "0+2x3" is 0 2 4 6.
rule_files:
  - alerts.yml

tests:
  - name: one server goes down, then the other, then one comes back
    interval: 1m
    input_series:
      - {series: 'up{job="slackline", instance="a"}', values: 1x1 0x7 1x2}
      - {series: 'up{job="slackline", instance="b"}', values: 1x4 0x7}
      - {series: 'up{job="other", instance="c"}', values: 0x4 1x7}
    alert_rule_test:
      - {alertname: SlacklineServerDown, eval_time: 2m, exp_alerts: []}
      - alertname: SlacklineServerDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a}
            exp_annotations: {summary: a does not answer Prometheus.}
      - {alertname: SlacklineNoServer, eval_time: 5m, exp_alerts: []}
      - &no-server
        alertname: SlacklineNoServer
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No server answers Prometheus.}
      - {alertname: SlacklineNoServer, eval_time: 10m, exp_alerts: []}

  - name: the job has no targets
    interval: 1m
    input_series:
      - {series: 'up{job="other", instance="c"}', values: 1x6}
    alert_rule_test:
      - *no-server

  - name: a server restarts three times
    interval: 1m
    input_series:
      - {series: 'process_start_time_seconds{job="slackline", instance="a"}', values: 1x4 300x4 600x4 900x30}
      - {series: 'process_start_time_seconds{job="other", instance="c"}', values: 0+60x45}
    alert_rule_test:
      - {alertname: SlacklineServerRestarting, eval_time: 14m, exp_alerts: []}
      - alertname: SlacklineServerRestarting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a}
            exp_annotations: {summary: a restarted 3 times in 30 minutes.}
      - {alertname: SlacklineServerRestarting, eval_time: 36m, exp_alerts: []}

  - name: one server restores its sessions in time, and one does not
    interval: 1m
    input_series:
      - {series: 'slackline_ready{job="slackline", instance="a"}', values: 0x6}
      - {series: 'slackline_ready{job="slackline", instance="b"}', values: 0x4 1x1}
    alert_rule_test:
      - {alertname: SlacklineServerNotReady, eval_time: 4m, exp_alerts: []}
      - alertname: SlacklineServerNotReady
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a}
            exp_annotations: {summary: a has not been ready for 5 minutes.}

  - name: one heap stays full, one is collected, and one is just at the threshold
    interval: 1m
    input_series:
      - {series: 'slackline_heap_used_ratio{job="slackline", instance="a"}', values: 0.76x10}
      - {series: 'slackline_heap_used_ratio{job="slackline", instance="b"}', values: 0.8x4 0.3 0.8x4}
      - {series: 'slackline_heap_used_ratio{job="slackline", instance="c"}', values: 0.75x10}
    alert_rule_test:
      - {alertname: SlacklineHeapNearLimit, eval_time: 9m, exp_alerts: []}
      - alertname: SlacklineHeapNearLimit
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a}
            exp_annotations: {summary: The old generation of a is 76% full.}

  - name: a server dies, and the other is late to take the last of its partitions
    interval: 1m
    input_series:
      - {series: 'slackline_partitions{job="slackline", instance="a"}', values: 4x5 7x2 8x1}
      - {series: 'slackline_partitions{job="slackline", instance="b"}', values: 4x5 stale}
    alert_rule_test:
      - {alertname: SlacklinePartitionsUnowned, eval_time: 5m, exp_alerts: []}
      - {alertname: SlacklinePartitionsOwnedTwice, eval_time: 5m, exp_alerts: []}
      - {alertname: SlacklinePartitionsUnowned, eval_time: 7m, exp_alerts: []}
      - alertname: SlacklinePartitionsUnowned
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No server owns 1 of the 8 partitions.}
      - {alertname: SlacklinePartitionsUnowned, eval_time: 9m, exp_alerts: []}

  - name: a server keeps a partition that the other has taken
    interval: 1m
    input_series:
      - {series: 'slackline_partitions{job="slackline", instance="a"}', values: 8x5}
      - {series: 'slackline_partitions{job="slackline", instance="b"}', values: 1x5}
    alert_rule_test:
      - {alertname: SlacklinePartitionsOwnedTwice, eval_time: 4m, exp_alerts: []}
      - alertname: SlacklinePartitionsOwnedTwice
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The servers claim 9 partitions, and there are 8."}

  - name: partitions fail four times on one server, and twice on the other
    interval: 1m
    input_series:
      - {series: 'slackline_partition_failures_total{job="slackline", instance="a"}', values: 0x10 1+1x3 4x12}
      - {series: 'slackline_partition_failures_total{job="slackline", instance="b"}', values: 0x10 2x16}
    alert_rule_test:
      - {alertname: SlacklinePartitionFailing, eval_time: 12m, exp_alerts: []}
      - alertname: SlacklinePartitionFailing
        eval_time: 14m
        exp_alerts:
          - exp_labels: {severity: critical, job: slackline, instance: a}
            exp_annotations: {summary: Partitions on a keep stopping.}
      - {alertname: SlacklinePartitionFailing, eval_time: 25m, exp_alerts: []}

  - name: each server is restarted in turn, and an hour later they trade partitions
    interval: 1m
    input_series:
      - {series: 'slackline_takeovers_total{job="slackline", instance="a"}', values: 8x30 0 4 8x57 12+4x4}
      - {series: 'slackline_takeovers_total{job="slackline", instance="b"}', values: 4x30 8 8 0 4x56 8+4x4}
    alert_rule_test:
      - {alertname: SlacklinePartitionsMoving, eval_time: 40m, exp_alerts: []}
      - alertname: SlacklinePartitionsMoving
        eval_time: 95m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Partitions keep moving between servers.}

  - name: commits are slow on one server and quick on another, and a third is idle
    interval: 1m
    input_series:
      - {series: 'slackline_commit_seconds_sum{job="slackline", instance="a"}', values: 0+30x10}
      - {series: 'slackline_commit_seconds_count{job="slackline", instance="a"}', values: 0+40x10}
      - {series: 'slackline_commit_seconds_sum{job="slackline", instance="b"}', values: 0+50x10}
      - {series: 'slackline_commit_seconds_count{job="slackline", instance="b"}', values: 0+10000x10}
      - {series: 'slackline_commit_seconds_sum{job="slackline", instance="c"}', values: 90x10}
      - {series: 'slackline_commit_seconds_count{job="slackline", instance="c"}', values: 3x10}
    alert_rule_test:
      - {alertname: SlacklineCommitsSlow, eval_time: 5m, exp_alerts: []}
      - alertname: SlacklineCommitsSlow
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a}
            exp_annotations: {summary: A transaction on a takes 750ms on average.}

  - name: one backlog outlasts a takeover, and a burst drains
    interval: 1m
    input_series:
      - {series: 'slackline_consumer_lag{job="slackline", instance="a", partition="3"}', values: 10001x2 stale}
      - {series: 'slackline_consumer_lag{job="slackline", instance="b", partition="3"}', values: _ _ _ 10001x2}
      - {series: 'slackline_consumer_lag{job="slackline", instance="b", partition="4"}', values: 60000-10000x5}
    alert_rule_test:
      - {alertname: SlacklineBacklog, eval_time: 4m, exp_alerts: []}
      - alertname: SlacklineBacklog
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, partition: "3"}
            exp_annotations: {summary: 10001 requests wait on partition 3.}

  - name: one server is stuck, one is busy, and one is idle
    interval: 1m
    input_series:
      - {series: 'slackline_consumer_lag{job="slackline", instance="a", partition="0"}', values: 1x11}
      - {series: 'slackline_consumer_lag{job="slackline", instance="b", partition="1"}', values: 500x11}
      - {series: 'slackline_consumer_lag{job="slackline", instance="c", partition="2"}', values: 0x11}
      - {series: 'slackline_requests_total{job="slackline", instance="a"}', values: 70x11}
      - {series: 'slackline_requests_total{job="slackline", instance="b"}', values: 0+1x11}
      - {series: 'slackline_requests_total{job="slackline", instance="c"}', values: 70x11}
    alert_rule_test:
      - {alertname: SlacklineStalled, eval_time: 10m, exp_alerts: []}
      - alertname: SlacklineStalled
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "Requests wait on a, and it answers none."}

  - name: a client's mistakes raise nothing, and a single refusal or fault does
    interval: 1m
    input_series:
      - {series: 'slackline_rejections_total{job="slackline", instance="a", code="too_large"}', values: 0+100x20}
      - {series: 'slackline_rejections_total{job="slackline", instance="a", code="memory_limit"}', values: 0x2 1x17}
      - {series: 'slackline_rejections_total{job="slackline", instance="a", code="internal_error"}', values: 0x4 1x15}
      # A restart sets a counter back to 0.
      - {series: 'slackline_rejections_total{job="slackline", instance="b", code="internal_error"}', values: 7x1 0x18}
    alert_rule_test:
      - {alertname: SlacklineMemoryRefusals, eval_time: 2m, exp_alerts: []}
      - alertname: SlacklineMemoryRefusals
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: slackline, instance: a, code: memory_limit}
            exp_annotations: {summary: a refuses requests for want of memory.}
      - {alertname: SlacklineMemoryRefusals, eval_time: 13m, exp_alerts: []}
      - {alertname: SlacklineInternalErrors, eval_time: 4m, exp_alerts: []}
      - alertname: SlacklineInternalErrors
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: slackline, instance: a, code: internal_error}
            exp_annotations: {summary: A request met a fault in Slackline on a.}
      - {alertname: SlacklineInternalErrors, eval_time: 15m, exp_alerts: []}

  - name: a session cannot be restored, and is closed
    interval: 1m
    input_series:
      - {series: 'slackline_sessions_unavailable{job="slackline", instance="a"}', values: 0 1x2 0}
      - {series: 'slackline_sessions_unavailable{job="slackline", instance="b"}', values: 0x4}
    alert_rule_test:
      - {alertname: SlacklineSessionsUnavailable, eval_time: 1m, exp_alerts: []}
      - alertname: SlacklineSessionsUnavailable
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job: slackline, instance: a}
            exp_annotations: {summary: a cannot restore 1 of its sessions.}
      - {alertname: SlacklineSessionsUnavailable, eval_time: 4m, exp_alerts: []}
