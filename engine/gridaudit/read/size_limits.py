"""How large an input may be. Each limit is far above real use, and keeps a damaged file from exhausting the machine."""

MIB = 2**20

YAML_BYTES = 8 * MIB
YAML_DEPTH = 50
YAML_VALUES = 500_000  # with every alias expanded
EXTENDS_DEPTH = 20
GZIP_BYTES = 2048 * MIB
WORKBOOK_BYTES = 1024 * MIB
ARCHIVE_BYTES = 16_384 * MIB  # a sealed record, unpacked; each of its files is within GZIP_BYTES
ARCHIVE_FILES = 20_000
INDEX_BYTES = 32 * MIB  # the JSON files and the list of checksums in a sealed record
PACKING_RATIO = 200  # unpacked over packed size; tables reach 10 to 40
PACKING_FREE_BYTES = 32 * MIB  # below this, any ratio passes
SPARSE_CELLS = 5_000_000  # in a table of which under one cell in twenty is written
COLUMNS = 2_000
