/** Feeds: what a server pushes, for as long as it is observed. */
package sluice.live;
