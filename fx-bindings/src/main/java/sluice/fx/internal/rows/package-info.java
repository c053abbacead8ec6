/** Lists, and the controls that show rows. Not API. */
package sluice.fx.internal.rows;
