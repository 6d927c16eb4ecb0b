/** A model-written application that uses each thing that pgbatis learns from Java. It is compiled without -parameters. */
package shop;
