/** Forms: drafts over records, with checks, submitting and the server's errors. */
package sluice.form;
