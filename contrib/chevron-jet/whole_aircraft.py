"""What chevrons are worth on the example business jet."""

import jnframework as jn


def with_chevrons(case: jn.Case) -> jn.Case:
    round_jet = jn.find_source("arp876-mixing")
    return case.updated(
        {
            f"sources.{label}": {
                "method": "chevron-jet",
                **{key: getattr(source, key) for key in ("jet", "count", "adjust")},
            }
            for label, source in case.sources.items()
            if isinstance(source, round_jet)
        }
    )


if __name__ == "__main__":
    bizjet = jn.load_case("example:bizjet")
    print(f"Round nozzle\n{jn.run(bizjet)}\n\nChevrons\n{jn.run(with_chevrons(bizjet))}")
