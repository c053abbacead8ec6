/** The standard settings on top of Gson. Not API. */
package sluice.json.internal.mapping;
