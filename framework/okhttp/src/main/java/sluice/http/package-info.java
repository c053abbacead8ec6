/** Workers that make HTTP calls, with typed results and typed errors. */
package sluice.http;
