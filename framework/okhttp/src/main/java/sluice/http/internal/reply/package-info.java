/** What a server's answer says beyond its value. Not API. */
package sluice.http.internal.reply;
