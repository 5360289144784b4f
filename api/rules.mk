$(call objects_of,api/resources/pages.c): api/resources/index.html openapi.yaml
