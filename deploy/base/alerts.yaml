# The rules of ../monitoring/alerts.yml, for the Prometheus Operator. A test keeps the two equal.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: capa
spec:
  groups:
    - name: capa
      rules:
        - alert: CapaStageDown
          expr: |
            absent(capa_stage_in_flight{stage="geometry"}) or
            absent(capa_stage_in_flight{stage="integration"}) or
            absent(capa_stage_in_flight{stage="optimizer"}) or
            absent(capa_stage_in_flight{stage="estimator"})
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: No replica of the {{ $labels.stage }} stage is running.
            runbook: docs/runbook.md#capastagedown
        - alert: CapaStageStalled
          expr: |
            max by (stage) (min_over_time(capa_stage_lag[20m])) > 0
            and sum by (stage) (increase(capa_stage_messages_total[20m])) == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: The {{ $labels.stage }} stage has work waiting and answers none.
            runbook: docs/runbook.md#capastagestalled
        - alert: CapaBacklogGrowing
          expr: |
            max by (stage) (capa_stage_lag) > 1000
            and max by (stage) (deriv(capa_stage_lag[10m])) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: The {{ $labels.stage }} stage is falling behind.
            runbook: docs/runbook.md#capabackloggrowing
        - alert: CapaJobsFailing
          expr: |
            sum by (stage) (rate(capa_stage_messages_total{outcome="failed"}[10m]))
            / sum by (stage) (rate(capa_stage_messages_total[10m])) > 0.01
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: More than 1 % of jobs fail in the {{ $labels.stage }} stage.
            runbook: docs/runbook.md#capajobsfailing
        - alert: CapaDeadLetters
          expr: |
            sum by (stage) (increase(capa_dead_letters_total[15m])) > 0
          for: 0m
          labels: {severity: warning}
          annotations:
            summary: The {{ $labels.stage }} stage got messages that it cannot read.
            runbook: docs/runbook.md#capadeadletters
        - alert: CapaSlowReports
          expr: |
            histogram_quantile(0.95, sum by (le) (rate(capa_end_to_end_seconds_bucket[10m]))) > 60
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: One report in twenty takes more than a minute.
            runbook: docs/runbook.md#capaslowreports
        - alert: CapaLoopsFailing
          expr: |
            sum(increase(capa_tracker_failed_loops_total[15m])) > 0
          for: 0m
          labels: {severity: warning}
          annotations:
            summary: A tracking loop has given up.
            runbook: docs/runbook.md#capaloopsfailing
