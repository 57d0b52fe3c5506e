export type {
  Metrics as Figures,
  MetricSet as FigureSet,
} from '@/lib/terrace/management/metrics/metrics'
