/* This rank's MPI traffic, counted through MPI's profiling interface. */
#pragma once

typedef enum {
  MESSAGES,   /* from one rank to another */
  REDUCTIONS, /* and broadcasts: a few numbers on each rank */
  ALL_TO_ALL, /* something from every rank on each */
  TRAFFIC_KINDS
} TrafficKind;

/* `bytes` are those sent, or for ALL_TO_ALL those received. */
typedef struct {
  long calls[TRAFFIC_KINDS], bytes[TRAFFIC_KINDS];
} Traffic;

/* What there has been since the last call. */
Traffic TakeTraffic(void);
