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
      toc_depth: 3
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_root_heading: true
            show_source: false
            show_bases: true
            show_if_no_docstring: true
            show_labels: false
            docstring_style: null
            group_by_category: false
            filters: ["!^_", "!^jn_", "!^JN_"]
            separate_signature: true
            show_signature_annotations: true
nav:
  - Home: index.md
  - Guides:
      - Your own aircraft: your-aircraft.md
      - Tutorial: tutorial.md
      - Procedures and airports: procedures.md
      - Recorded tracks: tracks.md
      - Measurements: measurements.md
      - Python and notebooks: python.md
      - Shielding and liners: shielding-and-liners.md
      - Design loops: design-loops.md
      - Writing a plugin: writing-plugins.md
  - Reference:
      - Methods: methods.md
      - Case files: case-files.md
      - Conventions: conventions.md
      - Glossary: glossary.md
      - Tables, results and limits: files.md
      - Warnings: warnings.md
      - Propagation and metrics: propagation-and-metrics.md
      - Hook reference: hooks.md
      - Python reference: reference.md
  - The project:
      - Validation: validation.md
      - Provenance: provenance.md
      - Performance: performance.md
      - Architecture and contributing: architecture.md
