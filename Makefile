SOLUTION := Depo.Platform.sln
CONFIGURATION ?= Release
RESULTS := artifacts/test-results
DEPO_FUZZ_ITERATIONS ?= 20000

export DOTNET_NOLOGO := 1
export DOTNET_CLI_TELEMETRY_OPTOUT := 1

TEST_OPTIONS := --configuration $(CONFIGURATION) --no-build --blame-hang-dump-type none
RECORDED_TEST := dotnet test $(SOLUTION) $(TEST_OPTIONS) --blame-hang-timeout 6m --logger trx --results-directory $(RESULTS)
REGULAR := TestCategory!=Long&TestCategory!=Shipping&TestCategory!=Chaos
FUZZED = $(shell grep -rlE --include '*Tests.cs' '\b(ForAll|Seeded|Fuzz)\b' tests/*.Tests | sed -E 's|.*/(.*)[.]cs|FullyQualifiedName~.\1|' | paste -sd '|')

.PHONY: help demo build test slow long chaos lint format fuzz bench compatibility pack shipping servers compile clean
.NOTPARALLEL:

# The tests start hundreds of short-lived processes, which would spend most of their time optimising code that they are done with.
test slow long chaos shipping lint: export DOTNET_TieredPGO := 0
test slow long chaos: export DOTNET_TC_CallCountThreshold := 400

bench chaos: export DEPO_PROGRAMS := $(CURDIR)/bin/app

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' Makefile

demo: build ## Take the samples to settlement against the sandbox depository
	@bin/depo demo $(SAMPLES)

build: ## Leave the command-line tool at bin/depo
	@infra/build.sh

test: compile servers ## Run the quick tests; FILTER=Name~text runs those that match, slow ones too
	@rm -rf $(RESULTS)
	$(RECORDED_TEST) --filter '$(REGULAR)&($(or $(FILTER),TestCategory!=Slow))'

slow: compile servers ## Run the slow tests: RabbitMQ, killed processes, a browser and a short fault run
	$(RECORDED_TEST) --filter '$(REGULAR)&TestCategory=Slow'

long: compile servers ## Run the long tests: frozen, killed and wiped servers
	dotnet test $(SOLUTION) $(TEST_OPTIONS) --blame-hang-timeout 60m --filter TestCategory=Long

chaos: build compile servers ## The full fault run, in both modes, for each of SEEDS="1 2 3"
	DEPO_CHAOS_SEEDS='$(or $(SEEDS),1 2 3)' dotnet test tests/Depo.Chaos.Tests $(TEST_OPTIONS) --blame-hang-timeout 60m \
	  --filter TestCategory=Chaos --logger 'console;verbosity=normal'

# The compiler runs the analyzers and the style rules, with warnings as errors. That leaves dotnet format the layout.
lint: compile ## Check formatting, style and the analyzers
	for folder in libs services tools tests samples; do dotnet format whitespace $$folder --folder --verify-no-changes || exit; done

format: ## Mend what lint can mend
	dotnet format $(SOLUTION)

fuzz: compile ## Run the property tests for longer
	DEPO_FUZZ_ITERATIONS=$(DEPO_FUZZ_ITERATIONS) dotnet test $(SOLUTION) $(TEST_OPTIONS) --blame-hang-timeout 60m --filter '$(FUZZED)'

bench: build servers ## Measure the speed; ROWS="embedded idle" runs fewer, SCALE=0.1 smaller
	@dotnet run --project tests/Depo.Benchmarks --configuration Release -- $(ROWS) $(if $(SCALE),--scale $(SCALE))

compatibility: ## After adding to the API, an event or a record: refresh the files that hold them compatible
	@infra/public-api.sh
	DEPO_UPDATE_DOCS=1 dotnet test tests/Depo.Compatibility.Tests --configuration $(CONFIGURATION)

pack: ## Leave the tool, the self-contained depo and the NuGet packages in artifacts/packages
	@infra/pack.sh

shipping: pack ## Check the packages, a fresh clone, the compose file, the manifests and the alerts
	@infra/shipping.sh

servers: ## See that the tests have RabbitMQ and MongoDB
	@infra/servers.sh

compile:
	dotnet build $(SOLUTION) --configuration $(CONFIGURATION) --verbosity quiet

clean: ## Remove what was built
	rm -rf bin artifacts
