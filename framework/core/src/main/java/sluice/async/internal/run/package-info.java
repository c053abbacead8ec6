/**
 * The life of a run: its turn, its attempts and its ending. It knows the parts that settings add as
 * {@link sluice.async.internal.run.RunPart} alone. Not API.
 */
package sluice.async.internal.run;
