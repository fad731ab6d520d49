// What the workbench and its server say to each other. The Python of the same names is in daq/commands/app.

type Value = string | boolean | string[];
type Typed = Record<string, Value>;

interface Draft {
  command: string;
  data: string;
  preset: string;
  options: Typed;
  tasks: Record<string, Typed>;
}

interface Preset {
  name: string;
  title: string;
  about: string;
  simulator: string;
  draft: Draft;
}

interface Introduction {
  folder: string;
  draft: Draft;
  presets: Preset[];
  analyses: Record<string, string>;
  largest_upload: number;
}

interface Sources {
  files: { name: string; bytes: number; changed: number }[];
  ports: { port: string; label: string }[];
}

interface Field {
  name: string;
  label: string;
  kind: "quantity" | "choice" | "text" | "switch" | "column" | "file" | "probe" | "alarm" | "parts";
  help: string;
  flag: string;
  repeatable: boolean;
  unit: string;
  hint: string;
  choices: [string, string][];
  uncertain: boolean;
  parts: Field[];
  group: string;
  main: boolean;
  error: string;
}

/** The control for one value of a field. `about` holds its id, name and description for a screen reader. */
interface Editing {
  field: Field;
  text: string;
  set: (text: string) => void;
  about: Record<string, unknown> & { id: string };
  index: number;
}

interface DrawnAxis {
  face: string;
  depths: number[];
  shares: number[];
  mirrored: boolean;
  far: string;
  size: string;
}

interface Section {
  kind: "round" | "flat" | "rod" | "plane";
  name: string;
  sized: boolean;
  unit: "mm" | "in";
  axes: DrawnAxis[];
  parts: { layer: number; outer: number; inner: number; label: string }[];
  front: string;
  back: string;
  sides: string;
  probes: ({ words: string[]; depths: number[] } | null)[];
}

type Drawing =
  | Section
  | { kind: "wave" }
  | { kind: "lump"; name: string; front: string; inside: string }
  | { kind: "own"; name: string; equation: string; places: string[] };

interface Call {
  line: string;
  python: string;
  files: Record<string, string>;
}

interface Form {
  fields: Record<string, Field[]>;
  error: string;
  set_aside: { name: string; label: string; why: string }[];
  drawing: Drawing | null;
  calls: Record<string, Call | undefined>;
}

interface Plotted {
  simulated: boolean;
  started: string | null;
  span: Span;
  axis: TimeAxis;
  channels: Channel[];
  events: RunEvent[];
  window: { from?: number | null; to?: number | null; excludes?: Values[]; starts?: Values };
}

interface Column {
  name: string;
  column: number | null;
  unit: string;
  count: number;
  min: number | null;
  max: number | null;
}

interface Inspection {
  answers: Answer[];
  channels: Column[];
  notes: string[];
  warnings: { message: string }[];
}

interface TableBlock {
  kind: "Table";
  header: string[];
  rows: string[][];
  caption: string;
  shares: number[][];
  numeric: boolean[];
}

interface FigureBlock {
  kind: "Figure";
  number: number;
  name: string;
  caption: string;
}

type Block =
  | TableBlock
  | FigureBlock
  | { kind: "Text"; text: string }
  | { kind: "Code"; text: string }
  | { kind: "Bullets"; items: string[] };

interface ResultSection {
  heading: string;
  lead: boolean;
  blocks: Block[];
}

interface Outcome {
  title: string;
  subtitle: string;
  answers: Answer[];
  warnings: { finding: string; remedy: string }[];
  sections: ResultSection[];
  has_table: boolean;
  values: Record<string, number | null>;
  overlay?: { curves: Curve[]; residuals: Trace[]; window: Span };
  expected?: { axis: TimeAxis; channels: Trace[] };
}

interface Job {
  call: Call;
  state: "running" | "done" | "refused" | "failed" | "cancelled";
  began: number;
  progress: { text: string; share: number | null };
  error: string;
  stop: AbortController;
  /** The latest result, which may be of an earlier call, and the draft that gave it. */
  last: { outcome: Outcome; draft: Draft } | null;
}

interface Recording {
  name: string;
  active: boolean;
  error: string;
  draft: Draft;
  state: LiveState;
}
