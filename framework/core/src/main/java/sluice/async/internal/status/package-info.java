/** What isPending, data and error read. Not API. */
package sluice.async.internal.status;
