site_name: ibis-conformance
site_dir: build/site
# A page is then a file, and the site opens from a folder as well as from a server.
use_directory_urls: false
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]
plugins: [search]
hooks: [tools/manual/hooks.py]
markdown_extensions:
  - attr_list
  - tables
  - pymdownx.superfences
  - toc: {permalink: true}
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
not_in_nav: /rules/
nav:
  - README.md
  - Guides: [vendors.md, ci.md, committee.md, models.md]
  - Parsers: [certification.md, adapters.md, dump.md, defects.md, reports.md, corpus.md, fuzzing.md, generators.md]
  - Files: [checking.md, rules/README.md, severity.md, quality.md, syntax.md, readings.md, resolve.md, limits.md]
  - Drafts: [drafts.md, spec-data.md]
  - Measures: [evidence.md, ibischk.md, performance.md]
  - Inside: [architecture.md, api.md, development.md]
