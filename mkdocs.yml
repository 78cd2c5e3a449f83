site_name: jnframework
use_directory_urls: false
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.top]
extra_css: [tables.css]
hooks: [docs/generated_pages.py]
exclude_docs: "*.py\n__pycache__/"
validation:
  anchors: warn
  unrecognized_links: warn
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
nav:
  - Home: index.md
  - Your own aircraft: your-aircraft.md
  - Procedures and airports: procedures.md
  - Tutorial: tutorial.md
  - Case files: case-files.md
  - Conventions: conventions.md
  - Tables, results and limits: files.md
  - Warnings: warnings.md
  - Methods: methods.md
  - Propagation and metrics: propagation-and-metrics.md
  - Writing a plugin: writing-plugins.md
  - Hook reference: hooks.md
  - Design loops: design-loops.md
  - Validation: validation.md
  - Performance: performance.md
  - Architecture and contributing: architecture.md
