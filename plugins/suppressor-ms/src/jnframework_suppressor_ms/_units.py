"""GE's units, in which its constants and so the equations here are stated, and its standard day."""

FOOT = 0.3048  # m
RANKINE = 5 / 9  # K
POUND = 0.45359237  # kg
PSI = 6894.757293168  # Pa
POUND_PER_CUBIC_FOOT = POUND / FOOT**3  # kg/m³

STANDARD_TEMPERATURE = 519.0  # °R
STANDARD_PRESSURE = 14.7  # psi
STANDARD_HUMIDITY = 70.0  # %
