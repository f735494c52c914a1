CMODEL_SOURCES := $(wildcard cmodel/*.c)
