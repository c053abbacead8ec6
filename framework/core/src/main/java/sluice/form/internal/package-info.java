/** Shared with the module that saves drafts. Not API. */
package sluice.form.internal;
