# Refits the data of every pull request and compares with the results committed in results/.
# Copy it to .github/workflows/refit.yml in the repository that holds your data.
name: Refit
on:
  pull_request:
  # A pull request can restore the cache of the default branch, but not that of another pull request.
  push:
    branches: [main]
  # GitHub drops a cache that has not been used for seven days.
  schedule:
    - cron: '17 3 * * 1,4'
permissions:
  contents: read
jobs:
  refit:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm install --global ./tools/menisca.tgz
      - uses: actions/cache/restore@v4
        with:
          path: .menisca
          key: menisca-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: menisca-
      - name: Fit
        run: menisca run data --out out --store .menisca/store.db
      - name: Compare
        if: ${{ !cancelled() }}
        run: menisca diff results out --fail-on worse,status,estimates,removed --format markdown >> "$GITHUB_STEP_SUMMARY"
      - name: Prune
        if: ${{ !cancelled() }}
        run: menisca prune .menisca/store.db
      # A step of its own, because actions/cache saves nothing when the job fails.
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() }}
        with:
          path: .menisca
          key: menisca-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: results
          path: |
            out/report.html
            out/*.jsonl
            out/problems.csv
