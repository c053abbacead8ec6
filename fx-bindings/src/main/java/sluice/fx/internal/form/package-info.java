/** Controls bound to the fields of a form. Not API. */
package sluice.fx.internal.form;
