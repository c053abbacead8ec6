/** Reading and writing JSON text strictly, and what goes wrong in that. Not API. */
package sluice.json.internal.reader;
