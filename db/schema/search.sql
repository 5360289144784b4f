-- The text that a search reads. A migration that changes it sets the column to NULL.

-- The database's locale may be C, in which lower() knows only ASCII.
CREATE OR REPLACE FUNCTION fold_text(words text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN lower(CASE WHEN octet_length(words) = length(words) THEN words ELSE translate(
        regexp_replace(normalize(words, NFKD), '[\u0300-\u036f]', '', 'g'),
        'ÆÐØÞĐĦŁŊŒẞıςΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩЂЄЅІЈЉЊЋЏҐАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ',
        'æðøþđħłŋœßiσαβγδεζηθικλμνξοπρστυφχψωђєѕіјљњћџґабвгдежзиклмнопрстуфхцчшщъыьэюя') END
        COLLATE "C");
END
$$;

-- What a list shows as an experiment's title: its name, its program and its arguments.
CREATE OR REPLACE FUNCTION search_text_of(run experiments) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN fold_text(concat_ws(' ', run.name,
        coalesce(run.file_names ->> 'binary', substring(run.program FROM '^example:(.*)'),
                 CASE WHEN run.name IS NULL THEN left(run.program, 19) END),
        (SELECT left(string_agg(word, ' '), 1000)
         FROM json_array_elements_text(run.definition #> '{input,args}') AS word)));
END
$$;

CREATE OR REPLACE FUNCTION note_search_text() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.search_text := search_text_of(NEW);
    RETURN NEW;
END
$$;
DROP TRIGGER IF EXISTS note_search_text ON experiments;
CREATE TRIGGER note_search_text BEFORE INSERT OR UPDATE OF name ON experiments
    FOR EACH ROW EXECUTE FUNCTION note_search_text();

UPDATE experiments SET search_text = search_text_of(experiments) WHERE search_text IS NULL;
