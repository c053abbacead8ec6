/** Shared with the views and with saving. Not API. */
package sluice.navigation.internal;
