// The types that the dashboard's scripts name in their comments. Most are the records of the package `view`, as JSON.

declare const uPlot: any;

type Summary = { worst_slack: number | null; tns: number; violations: number };
type Figures = { revision: number; setup: Summary; hold: Summary };
type Corner = { name: string; setup: Summary; hold: Summary };
type Row = Figures & { session: string; rate: number; recent: (number | null)[] };
type Trend = { time: number[] } & Record<"setup" | "setup_tns" | "hold" | "hold_tns", (number | null)[]>;
type Overview = { now: number; ready: boolean; sessions: Row[]; trend: Trend | null };

type Wants = {
  activity?: boolean;
  methods?: boolean;
  endpoints?: { search: string; count: number };
  path?: { to: string | null };
  die?: { copy: string | null; cursor: number; id: number | null; name: string | null; model: string; layer: string };
  windows?: string[];
};
type View = Wants & { session: string; hold: boolean; seen: string | null };

type Frame = {
  state: "LIVE" | "JOB" | "ASLEEP" | "UNAVAILABLE" | "CLOSED" | "BUSY";
  stamp: string | null;
  job: Progress | null;
  activity: { requests: Entry[]; rejections: Entry[]; warnings: Entry[] } | null;
  offer: Offer | null;
  picture: Picture | null;
};
type Progress = { id: string | null; stage: string; done: number; total: number; points?: CurvePoint[] };
type CurvePoint = { slack: number; delay: number; energy: number | null; area: number; corner: string | null };
type Entry = {
  time: number;
  id: string | null;
  revision: number | null;
  first: Record<string, unknown> | null;
  ops: number;
  changes: number | null;
  code: string | null;
  message: string | null;
};
type Picture = Figures & {
  corners: Corner[];
  warnings: string[];
  methods: JobMethod[] | null;
  histogram: Histogram | null;
  endpoints: Ranking | null;
  path: { timing: Path; points: (Point | null)[] } | null;
  problem: string | null;
  die: Die | null;
  windows: Windows | null;
};
type Histogram = { width: number; first: number; counts: number[] };
type PinSlack = { pin: string; setup: number | null; hold: number | null };
type Ranking = { matches: number; worst: PinSlack[] };

type Stage = {
  pin: string;
  cell: string | null;
  edge: string;
  load: number | null;
  slew: number;
  delay: number;
  arrival: number;
};
type Step = Stage & { kind: "clock" | "cell" | "wire"; share: number };
type Path = Record<"slack" | "arrival" | "required" | "margin" | "uncertainty" | "credit" | "borrowed", number> &
  Record<"exception" | "launch_clock" | "capture_clock", string | null> & {
    kind: string;
    corner: string | null;
    stages: Stage[];
  };

type Point = { x: number; y: number };
type Box = Point & { width: number; height: number };
type Move = { from: Point; to: Point };
type Scale = { worst: number; easy: number; numbered?: boolean };
type Mark = { box: Box; label: string; share: number; alert: boolean };
type OptimalRegion = { region: Point[]; slack: number; predicted_slack: number; move: Point };
type ChosenCell = {
  name: string;
  cell: string | null;
  box: Box | null;
  slack: number | null;
  point: { vdd: number | null; vss: number; temperature: number | null } | null;
  region: OptimalRegion | null;
  problem: string | null;
};
type Die = {
  copy: string;
  cursor: number;
  cells: string;
  more: boolean;
  stale: number;
  outline: Box | null;
  marks: Mark[];
  chosen: ChosenCell | null;
  problem: string | null;
};

type PinEdge = Record<"arrival" | "required", [number | null, number | null]>;
type PinWindow = {
  pin: string;
  watched: boolean;
  timing: { value?: string; rise: PinEdge | null; fall: PinEdge | null } | null;
  problem: string | null;
};
type Windows = { refined: boolean; assigned: number; values: Record<string, string>; pins: PinWindow[] };
type TimeAxis = { start: number; end: number; step: number; percent(time: number): string };

type JobOption = { name: string; default: unknown; expected: string; help: string };
type JobMethod = { name: string; summary: string; options: JobOption[] };
type JobFigures = { setup: Summary; hold: Summary; half_perimeter: number | null; area: number };
type Proposal = {
  method: string;
  revision: number;
  applied: boolean;
  proposal: string | null;
  before: JobFigures;
  after: JobFigures;
  figures: Record<string, number | null>;
  notes: string[];
  points?: CurvePoint[];
};
type Offer = { time: number; edits: number; proposal: Proposal };

type Place = Record<"session" | "tab" | "check" | "pin" | "cell", string | null>;
type LinkStatus = { state: "connecting" | "live" | "paused" | "stale"; ready: boolean; heardAt: number; slow: boolean };

interface Page {
  session: string | null;
  node: HTMLElement;
  showOverview(overview: Overview): void;
  view?(): View;
  showFrame?(frame: Frame, asked: View): void;
  showDelay?(slow: boolean): void;
  moveTo?(place: Place): void;
  repaint?(): void;
  leave?(): void;
}

interface Tab {
  node: HTMLElement;
  wants(): Wants;
  show(frame: Frame, asked: View): void;
  /** Whether it needs more frames even if the session stands still. */
  isPartial?(): boolean;
  showOverview?(overview: Overview): void;
  moveTo?(place: Place): void;
  repaint?(): void;
  leave?(): void;
}
