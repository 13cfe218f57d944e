# Prometheus alert rules for foulcast serve. docs/unattended.md says what to do about each.
groups:
  - name: foulcast
    rules:
      - alert: FoulcastLimitNear
        # The time is counted from the last reading, so that reading's age is taken off.
        expr: foulcast_time_to_limit_seconds - (time() - foulcast_last_reading_timestamp_seconds) < 30 * 86400
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.exchanger }} is within 30 days of its limit, or past it"

      - alert: FoulcastFastFouling
        expr: foulcast_fast_fouling == 1
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.exchanger }} fouls much faster than its operation explains"

      - alert: FoulcastInstrumentFault
        expr: foulcast_instrument_faults > 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "An instrument of {{ $labels.exchanger }} reads wrongly"

      - alert: FoulcastStaleData
        expr: time() - foulcast_last_reading_timestamp_seconds > 2 * 86400
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "The answer for {{ $labels.exchanger }} stands on readings over two days old"

      - alert: FoulcastSourceDown
        expr: foulcast_source_up == 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "The readings of {{ $labels.exchanger }} cannot be pulled from the historian"

      - alert: FoulcastFolderFails
        expr: foulcast_load_failed == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "The latest files of {{ $labels.exchanger }} cannot be used"

      - alert: FoulcastDown
        # Without the server every rule above is silent.
        expr: up{job="foulcast"} == 0
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: "foulcast at {{ $labels.instance }} does not answer"
