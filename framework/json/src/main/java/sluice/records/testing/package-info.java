/** A server in memory, for testing an application on Records. */
package sluice.records.testing;
