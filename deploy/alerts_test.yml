# promtool test rules deploy/alerts_test.yml. The clock starts at 0.
rule_files: [alerts.yml]
evaluation_interval: 5m

tests:
  - name: the limit comes nearer without new readings
    interval: 5m
    input_series:
      - series: foulcast_time_to_limit_seconds{exchanger="past"}
        values: 0x600
      - series: foulcast_last_reading_timestamp_seconds{exchanger="past"}
        values: 0x600
      # 31 days.
      - series: foulcast_time_to_limit_seconds{exchanger="soon"}
        values: 2678400x600
      - series: foulcast_last_reading_timestamp_seconds{exchanger="soon"}
        values: 0x600
      - series: foulcast_time_to_limit_seconds{exchanger="never"}
        values: Inf+0x600
      - series: foulcast_last_reading_timestamp_seconds{exchanger="never"}
        values: 0x600
    alert_rule_test:
      - alertname: FoulcastLimitNear
        eval_time: 30m
        exp_alerts: []
      - alertname: FoulcastLimitNear
        eval_time: 2h
        exp_alerts:
          - exp_labels: {exchanger: past, severity: warning}
            exp_annotations:
              summary: "past is within 30 days of its limit, or past it"
      - alertname: FoulcastLimitNear
        eval_time: 24h
        exp_alerts:
          - exp_labels: {exchanger: past, severity: warning}
            exp_annotations:
              summary: "past is within 30 days of its limit, or past it"
      - alertname: FoulcastLimitNear
        eval_time: 26h
        exp_alerts:
          - exp_labels: {exchanger: past, severity: warning}
            exp_annotations:
              summary: "past is within 30 days of its limit, or past it"
          - exp_labels: {exchanger: soon, severity: warning}
            exp_annotations:
              summary: "soon is within 30 days of its limit, or past it"

  - name: fast fouling lasts an hour
    interval: 5m
    input_series:
      - series: foulcast_fast_fouling{exchanger="fast"}
        values: 1x24 0x24
      - series: foulcast_fast_fouling{exchanger="calm"}
        values: 0x48
    alert_rule_test:
      - alertname: FoulcastFastFouling
        eval_time: 30m
        exp_alerts: []
      - alertname: FoulcastFastFouling
        eval_time: 90m
        exp_alerts:
          - exp_labels: {exchanger: fast, severity: warning}
            exp_annotations:
              summary: "fast fouls much faster than its operation explains"
      - alertname: FoulcastFastFouling
        eval_time: 3h
        exp_alerts: []

  - name: an instrument is wrong until it is mended
    interval: 5m
    input_series:
      - series: foulcast_instrument_faults{exchanger="wrong"}
        values: 2x24 0x24
      - series: foulcast_instrument_faults{exchanger="right"}
        values: 0x48
    alert_rule_test:
      - alertname: FoulcastInstrumentFault
        eval_time: 90m
        exp_alerts:
          - exp_labels: {exchanger: wrong, severity: warning}
            exp_annotations:
              summary: "An instrument of wrong reads wrongly"
      - alertname: FoulcastInstrumentFault
        eval_time: 3h
        exp_alerts: []

  - name: readings stop coming
    interval: 5m
    input_series:
      - series: foulcast_last_reading_timestamp_seconds{exchanger="stale"}
        values: 0x600
      - series: foulcast_last_reading_timestamp_seconds{exchanger="fresh"}
        values: 0+300x600
    alert_rule_test:
      - alertname: FoulcastStaleData
        eval_time: 48h
        exp_alerts: []
      - alertname: FoulcastStaleData
        eval_time: 50h
        exp_alerts:
          - exp_labels: {exchanger: stale, severity: warning}
            exp_annotations:
              summary: "The answer for stale stands on readings over two days old"

  - name: one failed pull is no outage
    interval: 5m
    input_series:
      - series: foulcast_source_up{exchanger="down"}
        values: 0x24
      - series: foulcast_source_up{exchanger="blip"}
        values: 1x14 0x3 1x6
    alert_rule_test:
      - alertname: FoulcastSourceDown
        eval_time: 85m
        exp_alerts:
          - exp_labels: {exchanger: down, severity: warning}
            exp_annotations:
              summary: "The readings of down cannot be pulled from the historian"

  - name: a folder fails until it is mended
    interval: 5m
    input_series:
      - series: foulcast_load_failed{exchanger="broken"}
        values: 1x6 0x6
      - series: foulcast_load_failed{exchanger="whole"}
        values: 0x12
    alert_rule_test:
      - alertname: FoulcastFolderFails
        eval_time: 10m
        exp_alerts: []
      - alertname: FoulcastFolderFails
        eval_time: 20m
        exp_alerts:
          - exp_labels: {exchanger: broken, severity: warning}
            exp_annotations:
              summary: "The latest files of broken cannot be used"
      - alertname: FoulcastFolderFails
        eval_time: 45m
        exp_alerts: []

  - name: the server stops answering
    interval: 5m
    input_series:
      - series: up{job="foulcast", instance="plant"}
        values: 0x6
      - series: up{job="other", instance="other"}
        values: 0x6
    alert_rule_test:
      - alertname: FoulcastDown
        eval_time: 10m
        exp_alerts: []
      - alertname: FoulcastDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: foulcast, instance: plant, severity: critical}
            exp_annotations:
              summary: "foulcast at plant does not answer"
