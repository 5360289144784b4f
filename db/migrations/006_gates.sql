-- Gates and their series.

SELECT;
