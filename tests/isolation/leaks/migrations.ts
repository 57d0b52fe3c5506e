export const everywhere = `
  CREATE TABLE countries (code text PRIMARY KEY);
  COMMENT ON TABLE countries IS '@shared';
  INSERT INTO countries VALUES ('NL');

  CREATE TABLE notes (
    id serial PRIMARY KEY, text text, country text REFERENCES countries,
    rank int UNIQUE DEFERRABLE INITIALLY DEFERRED);
  CREATE INDEX notes_lower ON notes (lower(text));
  CREATE STATISTICS notes_both ON id, text FROM notes;
  CREATE SEQUENCE tickets;
  CREATE VIEW texts AS SELECT text FROM notes;
  CREATE FUNCTION first_text() RETURNS text LANGUAGE plpgsql
    AS $$ BEGIN RETURN (SELECT min(text) FROM notes); END $$;
  CREATE FUNCTION first_text_in_sql() RETURNS text LANGUAGE sql AS 'SELECT min(text) FROM notes';
  CREATE TABLE folders (id int PRIMARY KEY);
  CREATE TABLE keyed (
    data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid, metadata_key text,
    folder int CHECK (folder IS NOT NULL), CONSTRAINT keyed_folder FOREIGN KEY (folder) REFERENCES folders ON DELETE SET NULL);
  CREATE TABLE pages (folder int REFERENCES folders ON DELETE CASCADE)`

export const cascadingTrigger = `
  CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN UPDATE notes SET text = text || '!'; RETURN OLD; END $$;
  CREATE TRIGGER mark BEFORE DELETE ON pages FOR EACH ROW EXECUTE FUNCTION mark()`

export const materializedView = `
  CREATE MATERIALIZED VIEW digest AS SELECT text FROM notes;
  CREATE VIEW digest_again AS SELECT text FROM digest`
