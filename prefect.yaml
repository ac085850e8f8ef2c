# OSI's deployments. `osi serve` makes those that are missing; docs/service.md has the steps for
# an existing Prefect server.
name: osi

# The flows are imported from the installed package, so there is no code to fetch.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

deployments:
  - name: quarterly
    description: Drafts a re-plan from the newest extract in the inbox. It never publishes.
    entrypoint: flows.quarterly.quarterly_flow
    schedules:
      - cron: "0 6 1 1,4,7,10 *"
        timezone: America/Los_Angeles
        slug: first-day-of-each-fiscal-quarter
    work_pool:
      name: osi

  - name: ad-hoc
    description: Solves a stored run again under a scenario.
    entrypoint: flows.planning.what_if_flow
    work_pool:
      name: osi
