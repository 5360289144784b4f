$(call objects_of,api/resources/pages.c): openapi.yaml
