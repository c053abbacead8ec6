/** What a Records declares, and what can be done with its rows field by field. Not API. */
package sluice.records.internal.model;
