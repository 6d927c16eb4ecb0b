/** Model-written beans for comparing the plugin's results with MyBatis' own. */
package garden;
