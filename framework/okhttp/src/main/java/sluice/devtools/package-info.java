/** An opt-in bridge to Redux DevTools. */
package sluice.devtools;
