-- The statements bring their own rows.
SELECT 1;
