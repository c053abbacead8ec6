/** Strict JSON for records, with errors that name the place. */
package sluice.json;
