rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: one stage vanishes
    interval: 1m
    input_series:
      - {series: 'capa_stage_in_flight{stage="geometry"}', values: 0+0x30}
      - {series: 'capa_stage_in_flight{stage="integration"}', values: 0+0x30}
      - {series: 'capa_stage_in_flight{stage="optimizer"}', values: 0+0x5 stale}
      - {series: 'capa_stage_in_flight{stage="estimator"}', values: 0+0x30}
    alert_rule_test:
      - eval_time: 8m
        alertname: CapaStageDown
        exp_alerts: []
      - eval_time: 15m
        alertname: CapaStageDown
        exp_alerts:
          - exp_labels: {severity: critical, stage: optimizer}
            exp_annotations:
              summary: No replica of the optimizer stage is running.
              runbook: docs/runbook.md#capastagedown
  - name: waiting work is a stall only if nothing is answered
    interval: 1m
    input_series:
      - {series: 'capa_stage_lag{stage="optimizer"}', values: 5+0x60}
      - {series: 'capa_stage_messages_total{stage="optimizer",outcome="ok"}', values: 0+1x10 10+0x50}
      - {series: 'capa_stage_lag{stage="estimator"}', values: 5+0x60}
      - {series: 'capa_stage_messages_total{stage="estimator",outcome="ok"}', values: 0+1x60}
      - {series: 'capa_stage_lag{stage="geometry"}', values: 0+0x60}
      - {series: 'capa_stage_messages_total{stage="geometry",outcome="ok"}', values: 0+0x60}
    alert_rule_test:
      - eval_time: 25m
        alertname: CapaStageStalled
        exp_alerts: []
      - eval_time: 40m
        alertname: CapaStageStalled
        exp_alerts:
          - exp_labels: {severity: critical, stage: optimizer}
            exp_annotations:
              summary: The optimizer stage has work waiting and answers none.
              runbook: docs/runbook.md#capastagestalled
  - name: a large backlog that shrinks is no alarm
    interval: 1m
    input_series:
      - {series: 'capa_stage_lag{stage="estimator"}', values: 0+500x40}
      - {series: 'capa_stage_lag{stage="geometry"}', values: 90000-500x40}
    alert_rule_test:
      - eval_time: 10m
        alertname: CapaBacklogGrowing
        exp_alerts: []
      - eval_time: 30m
        alertname: CapaBacklogGrowing
        exp_alerts:
          - exp_labels: {severity: warning, stage: estimator}
            exp_annotations:
              summary: The estimator stage is falling behind.
              runbook: docs/runbook.md#capabackloggrowing
  - name: rejections and rare failures do not count
    interval: 1m
    input_series:
      - {series: 'capa_stage_messages_total{stage="optimizer",outcome="ok"}', values: 0+90x30}
      - {series: 'capa_stage_messages_total{stage="optimizer",outcome="failed"}', values: 0+10x30}
      - {series: 'capa_stage_messages_total{stage="geometry",outcome="rejected"}', values: 0+1000x30}
      - {series: 'capa_stage_messages_total{stage="geometry",outcome="failed"}', values: 0+1x30}
    alert_rule_test:
      - eval_time: 3m
        alertname: CapaJobsFailing
        exp_alerts: []
      - eval_time: 20m
        alertname: CapaJobsFailing
        exp_alerts:
          - exp_labels: {severity: warning, stage: optimizer}
            exp_annotations:
              summary: More than 1 % of jobs fail in the optimizer stage.
              runbook: docs/runbook.md#capajobsfailing
  - name: one dead letter alerts, for a while
    interval: 1m
    input_series:
      - {series: 'capa_dead_letters_total{stage="geometry"}', values: 0+0x10 1+0x40}
    alert_rule_test:
      - eval_time: 5m
        alertname: CapaDeadLetters
        exp_alerts: []
      - eval_time: 15m
        alertname: CapaDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning, stage: geometry}
            exp_annotations:
              summary: The geometry stage got messages that it cannot read.
              runbook: docs/runbook.md#capadeadletters
      - eval_time: 40m
        alertname: CapaDeadLetters
        exp_alerts: []
  - name: reports turn slow
    interval: 1m
    input_series:
      - {series: 'capa_end_to_end_seconds_bucket{le="60.0"}', values: 0+10x20 200+0x40}
      - {series: 'capa_end_to_end_seconds_bucket{le="300.0"}', values: 0+10x60}
      - {series: 'capa_end_to_end_seconds_bucket{le="+Inf"}', values: 0+10x60}
    alert_rule_test:
      - eval_time: 20m
        alertname: CapaSlowReports
        exp_alerts: []
      - eval_time: 50m
        alertname: CapaSlowReports
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: One report in twenty takes more than a minute.
              runbook: docs/runbook.md#capaslowreports
  - name: a loop gives up
    interval: 1m
    input_series:
      - {series: capa_tracker_failed_loops_total, values: 0+0x10 1+0x40}
    alert_rule_test:
      - eval_time: 5m
        alertname: CapaLoopsFailing
        exp_alerts: []
      - eval_time: 15m
        alertname: CapaLoopsFailing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A tracking loop has given up.
              runbook: docs/runbook.md#capaloopsfailing
