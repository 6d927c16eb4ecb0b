#ifndef PGBATIS_CLI_DEBIAN_CLUSTER_H
#define PGBATIS_CLI_DEBIAN_CLUSTER_H

/* Where psql would choose a cluster, sets PGHOST, PGPORT and PGDATABASE for it. */
extern void debian_cluster_choose(bool port_given);

#endif
