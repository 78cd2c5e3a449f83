"""``python -m jnframework`` is ``jn``."""

from jnframework._commands.main import main

if __name__ == "__main__":
    raise SystemExit(main())
