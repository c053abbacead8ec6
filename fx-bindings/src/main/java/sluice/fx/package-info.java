/** A store on the FX thread, and the scopes through which views bind to it. */
package sluice.fx;
