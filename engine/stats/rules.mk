# Each estimate of a survey solves a triangular system for every unit. Vectors leave its sums in order.
$(OUT)/obj/engine/stats/cholesky.o $(OUT)/obj/engine/stats/survey.o: OPTIMISE += $(if $(SANITIZE),,-O3)
