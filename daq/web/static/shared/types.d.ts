// What the server sends to both pages. Times are in seconds on the run's clock, and temperatures in °C.

type Span = [number, number];
type Values = (number | null)[];
type Children = import("preact").ComponentChildren;

interface TimeAxis {
  seconds: number;
  label: string;
  origin?: number;
}

interface Trace {
  name: string;
  time: number[];
  values: Values;
  unit?: string;
  is_temperature?: boolean;
}

interface Channel extends Trace {
  column: number | null;
  latest: number | string | null;
  rate: number | null;
}

interface Curve extends Trace {
  low: Values;
  high: Values;
}

interface RunEvent {
  time: number;
  kind: string;
  text: string;
  channel: string;
}

interface Answer {
  label: string;
  value: string;
  detail: string;
}

interface Arrival {
  name: string;
  time: number | null;
  overall: Values | null;
}

interface RunningFit {
  verdict: string;
  enough: boolean;
  model: string;
  answers: Answer[];
  arrivals: Arrival[];
  caveats: string[];
  curves: Curve[];
  target: number | null;
}

interface LiveState {
  file: string;
  simulated: boolean;
  time: number;
  rows: number;
  progress: number | null;
  ended: boolean;
  connection: string;
  healthy: boolean;
  alerts: string[];
  alarms: RunEvent[];
  axis: TimeAxis;
  channels: Channel[];
  events: RunEvent[];
  target: string;
  fit: RunningFit;
  may_control?: boolean;
}

/** All that is drawn in one plot. A trace's colour is that of its name's place in `names`. */
interface Picture {
  axis: TimeAxis;
  traces: Trace[];
  names?: string[];
  /** The traces that are shown until others are asked for. */
  featured?: string[];
  /** The date at time 0. */
  started?: string | null;
  curves?: Curve[];
  events?: RunEvent[];
  shades?: Span[];
  level?: number | null;
  title: string;
  /** Whether another plot beneath it names the time axis. */
  stacked?: boolean;
  /** Bands to draw without their curves. */
  bands?: Curve[];
}
