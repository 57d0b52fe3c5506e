-- The login in DATABASE_URL, and its database. Run once, by an administrator, with psql.
\getenv password DATABASE_PASSWORD
CREATE ROLE terrace LOGIN CREATEROLE CREATEDB PASSWORD :'password';
CREATE DATABASE terrace OWNER terrace TEMPLATE template0 ENCODING 'UTF8';
