/* Explains an unknown value or an undecided condition, and finds the options for each branch. */
#include <math.h>

#include "base/str.h"
#include "display/formats/source/source.h"

enum {
	CONDITIONS_MAX = INIT_CHOICES_MAX + 1,
	NAMES_MAX = 16,
	SMALL_VALUES = 8, /* are tried after the numbers in the condition */
	ATTEMPTS_MAX = 2000,
};

/* The conditions of one #if or "if". An empty one stands for "else". */
struct chain {
	struct source *source;
	bool is_directive;
	const struct token *words[CONDITIONS_MAX];
	struct range conditions[CONDITIONS_MAX];
	size_t count;
	size_t wanted;
	unsigned int attempts;
	char options[ERROR_SIZE];
};

static bool solve(struct chain *chain, size_t index, unsigned int names);

/* Tries a value as if an option had given it. NAN stands for --undefine. */
static bool try_value(struct chain *chain, size_t index, unsigned int names, struct symbol *name,
		      double number)
{
	const struct symbol saved = *name;
	const size_t length = strlen(chain->options);
	const char *quote = strchr(name->text, '>') ? "'" : "";

	name->definition = isnan(number) ? DEFINITION_REMOVED : DEFINITION_CONSTANT;
	name->binding =
		(struct binding){ true, 0, .value = { isnan(number) ? 0 : number, NULL, 0 } };
	name->is_macro = true;
	name->branch = NULL;
	if (isnan(number))
		str_append(chain->options, sizeof(chain->options), " --undefine %s", name->text);
	else
		str_append(chain->options, sizeof(chain->options), " --define %s%s=%.0f%s", quote,
			   name->text, number, quote);

	const bool found = solve(chain, index, names + 1);

	*name = saved;
	chain->options[found ? strlen(chain->options) : length] = '\0';
	return found;
}

/* Finds values that make the wanted condition true, and those from `index` up to it false. */
static bool solve(struct chain *chain, size_t index, unsigned int names)
{
	const struct range condition = chain->conditions[index];
	const struct range wanted = chain->conditions[chain->wanted];
	const bool is_wanted = index == chain->wanted;

	if (range_length(condition) == 0)
		return true;

	const struct value value = chain->is_directive
					   ? value_of_directive(chain->source, condition)
					   : value_of(chain->source, condition);
	struct symbol *name = value.token->symbol;

	if (!isnan(value.number))
		return is_wanted ? value.number != 0
				 : value.number == 0 && solve(chain, index + 1, names);
	if (name->kind != TOKEN_NAME || token_is(value.token + 1, "(") || names == NAMES_MAX ||
	    ++chain->attempts > ATTEMPTS_MAX)
		return false;
	if (chain->is_directive && !is_wanted && try_value(chain, index, names, name, NAN))
		return true;
	for (const struct token *at = wanted.begin; at < wanted.end; at++) {
		const double number = value_of(chain->source, token_alone(at)).number;

		if (!isnan(number) && try_value(chain, index, names, name, number))
			return true;
	}
	for (unsigned int i = 0; i < SMALL_VALUES; i++)
		if (try_value(chain, index, names, name, i ^ is_wanted))
			return true;
	return false;
}

static void add_condition(struct chain *chain, const struct token *word, struct range condition)
{
	if (chain->count < CONDITIONS_MAX) {
		chain->words[chain->count] = word;
		chain->conditions[chain->count++] = condition;
	}
}

static void offer_chain(struct chain *chain)
{
	const struct token *last = chain->words[chain->count - 1];

	/* Without an "else", the last choice is to take no branch. */
	if (!token_is(last, "else") && chain->count < CONDITIONS_MAX)
		add_condition(chain, last, (struct range){ 0 });
	for (chain->wanted = 0; chain->wanted < chain->count; chain->wanted++) {
		const bool is_none = chain->wanted > 0 && chain->words[chain->wanted - 1] == last;

		chain->attempts = 0;
		chain->options[0] = '\0';
		if (solve(chain, 0, 0) && chain->options[0])
			parser_add_choice(source_at(chain->source, chain->words[chain->wanted]),
					  "%s%s", chain->options + 1,
					  is_none ? "  # no branch" : "");
	}
}

static void offer_directive(struct source *source, const struct branch *branch)
{
	struct chain chain = { source, .is_directive = true };

	while (!source_is_decided(source, branch->parent))
		branch = branch->parent;
	for (branch = branch->first; branch; branch = branch->next)
		add_condition(&chain, branch->directive.begin, branch->directive);
	offer_chain(&chain);
}

static void offer_if(struct source *source, const struct token *word)
{
	struct chain chain = { .source = source };

	for (bool goes_on = true; goes_on && chain.count < CONDITIONS_MAX;) {
		add_condition(&chain, word, token_inside(word + 1));
		word = syntax_statement_end(syntax_body(word), NULL);
		goes_on = token_is(word, "else") && token_is(word + 1, "if");
		word += goes_on;
	}
	if (token_is(word, "else"))
		add_condition(&chain, word, (struct range){ 0 });
	offer_chain(&chain);
}

static void offer_switch(struct source *source, const struct token *word)
{
	struct range body = token_inside(syntax_body(word));

	for (struct range label; word[1].span == 2 && syntax_next_case(&body, &label);)
		parser_add_choice(source_at(source, label.begin), "--define '%s=%s'",
				  word[2].symbol->text, source_quote(label).text);
}

/* The choices come first, because nothing can be computed after the error. */
void choices_for_condition(struct source *source, const struct token *at,
			   const struct token *condition)
{
	const bool is_directive = !source_is_decided(source, condition->branch);
	const struct token *word =
		is_directive ? condition->branch->first->directive.begin : condition;

	if (!source_is_ok(source))
		return;
	if (is_directive)
		offer_directive(source, condition->branch);
	else if (token_is(word, "if") && token_is(word + 1, "("))
		offer_if(source, word);
	else if (token_is(word, "switch"))
		offer_switch(source, word);
	source->lacks_value = !token_in_list(word, LOOP_WORDS);
	parser_fail(source_at(source, at), "this depends on the '%s%s' on line %u%s%s, %s",
		    is_directive ? "#" : "", word->symbol->text, word->line,
		    word->header ? " of " : "", word->header ? source->headers[word->header] : "",
		    source->lacks_value ? "which the file does not decide"
					: "and only loops over a table are followed");
}

void choices_for_value(struct source *source, const struct token *at, const struct token *cause)
{
	const struct binding *binding = value_binding(source, cause->symbol);
	struct token stand_in = *cause;

	if (source_is_decided(source, cause->branch))
		stand_in.branch = cause->symbol->branch;
	if (binding && binding->condition)
		choices_for_condition(source, at, binding->condition);
	else if (!source_is_decided(source, stand_in.branch))
		choices_for_condition(source, at, &stand_in);
	source->lacks_value |= source_is_ok(source);
	if (token_is_name(cause) && !token_is(cause + 1, "("))
		parser_fail(
			source_at(source, at),
			"%.60s has no value that the file shows; name the header that defines it "
			"with --include, or give it with --define %.60s=VALUE",
			cause->symbol->text, cause->symbol->text);
	parser_fail(source_at(source, at),
		    "cannot compute the value at '%.60s'; write a number such as 0x3A",
		    cause->symbol->text);
}
