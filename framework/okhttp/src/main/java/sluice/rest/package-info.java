/** The stock back end of Records, for an ordinary REST server. */
package sluice.rest;
