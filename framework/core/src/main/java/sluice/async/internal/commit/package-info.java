/** When a store saves, and what one save holds. Not API. */
package sluice.async.internal.commit;
