CREATE TABLE hive (id, site) AS VALUES (1, 'Orchard'), (2, 'Roof');
CREATE TABLE bee (bee, hive, role) AS VALUES (7, 1, 'queen');
