const MEGABYTE = 1 << 20;

/** Far above real use, so that a wrong or hostile file is refused before it exhausts memory or time. */
export const LIMITS = {
  tableBytes: 128 * MEGABYTE,
  thermomlBytes: 4096 * MEGABYTE,
  sideFileBytes: MEGABYTE,
  /** A ThermoML file may unpack to this many times its size. NIST's files unpack about 30-fold. */
  unpackedRatio: 200,
  workbookCells: 20_000_000,
  columns: 2000,
  lineCharacters: 1_000_000,
  labelCharacters: 1000,
  pointsPerDataset: 10_000,
  pointsPerFile: 6_000_000,
  /** A longer table is read in batches of this many cells to twice as many. */
  batchCells: 100_000,
  /** Lines in a row that hold no measurement. */
  linesWithoutData: 100_000,
  components: 20,
  folderDepth: 32,
  /** Bad rows are listed one by one up to this number for each table, and counted beyond it. */
  listedRows: 200,
};

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / MEGABYTE)} MB`;
