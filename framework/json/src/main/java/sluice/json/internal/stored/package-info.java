/** What a saved value needs beyond the mapping, to come back as it was. Not API. */
package sluice.json.internal.stored;
