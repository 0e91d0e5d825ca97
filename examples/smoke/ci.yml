# A GitHub Actions workflow: copy it to .github/workflows/. The runner needs
# teltool, and a route to the devices.
name: smoke
on:
  push:
  schedule:
    - cron: "17 * * * *"
jobs:
  smoke:
    runs-on: self-hosted
    env:
      TELTOOL_PASSWORD: ${{ secrets.SWITCH_PASSWORD }}
      TELTOOL_ENABLE: ${{ secrets.SWITCH_ENABLE }}
    steps:
      - uses: actions/checkout@v4
      - run: teltool test smoke -i switches.csv --retries 2 --junit reports/smoke.xml --log-dir reports/logs
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: reports
          path: reports/smoke.xml # the logs hold configurations, so they stay on the runner
