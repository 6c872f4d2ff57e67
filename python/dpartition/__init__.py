"""List, count, rank and sample the partitions of a set.

``set_partitions`` takes the place of the function of that name in more-itertools. ``Family`` has
every restriction, aim and mode of the ``dpart`` command.

>>> teams = Family(["Ann", "Bob", "Cy", "Di", "Ed", "Flo"], sizes=3, apart=[("Ann", "Bob")])
>>> teams.count()
6
>>> teams[0]
(('Ann', 'Cy', 'Di'), ('Bob', 'Ed', 'Flo'))
"""

from ._checks import Breach, Clash, Restriction
from ._columns import each, sd
from ._family import Family, Found, Standing
from ._listing import Shard
from ._native import VERSION as _VERSION
from ._native import LimitError
from ._set_partitions import set_partitions

__all__ = [
    "Breach",
    "Clash",
    "Family",
    "Found",
    "LimitError",
    "Restriction",
    "Shard",
    "Standing",
    "each",
    "sd",
    "set_partitions",
]
__version__: str = _VERSION
