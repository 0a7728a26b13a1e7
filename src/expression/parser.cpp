// Recursive descent over Python's grammar. A comprehension names its variables after it uses them,
// so its clauses are parsed first and its item last.
#include "expression/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "expression/arithmetic.hpp"
#include "expression/functions.hpp"
#include "expression/limits.hpp"
#include "expression/tokens.hpp"
#include "expression/types.hpp"

namespace ferrers::expression {
namespace {

using Kind = Type::Kind;

bool is_keyword(std::string_view name) {
  constexpr std::string_view keywords[] = {"and", "or", "not",  "in",    "if",     "else",
                                           "for", "is", "True", "False", "lambda", "None"};
  return std::ranges::find(keywords, name) != std::end(keywords);
}

void require_condition(const Node& node) {
  if (node.op == Op::tuple) node.place.refuse("this is a tuple: join conditions with 'and'");
  require_truth(node);
}

class Parser {
 public:
  explicit Parser(std::string_view text, Slot first_slot = first_bound_slot)
      : source_(std::make_shared<const std::string>(text)),
        tokens_(tokenize(source_)),
        next_slot_(first_slot) {}

  Expr whole_text() {
    Expr tree = tuple_or_single(tokens_.size() - 1);
    expect_end(tokens_.size() - 1);
    return tree;
  }

  // The variable x, and the text in terms of it.
  std::pair<Expr, Expr> of_part(const std::string& what) {
    has_partition_ = false;
    const Expr part = bind("x", {}, {});
    const Expr tree = whole_text();
    any_node(tree, [&](const Expr& node) {
      if (node->args.empty() && (node->reads_parts || node->reads_size)) {
        node->place.refuse(what + " may depend only on the part x");
      }
      return false;
    });
    return {part, tree};
  }

  Expr every_part() {
    const auto [part, test] = of_part("a set of parts");
    require_condition(*test);
    const Expr tests = make(Op::generator, {part, make(Op::parts, {}), boolean(true), test});
    return make(Op::all, {tests}, test->place);
  }

 private:
  // Limits the recursion that needs no bracket: signs, `not`, powers and conditionals.
  class Nested {
   public:
    explicit Nested(Parser& parser) : depth_(parser.depth_) {
      if (++depth_ > max_depth) refuse_depth(parser.peek().place);
    }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { --depth_; }

   private:
    unsigned& depth_;
  };

  [[noreturn]] static void refuse_depth(const Place& place) {
    place.refuse(fmt::format("operations may nest {} deep", max_depth));
  }

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }

  bool accept(std::string_view text) {
    if (peek().text != text) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void refuse_token(std::string_view wanted) const {
    const Token& token = peek();
    if (token.text == "=") token.place.refuse("a comparison is written ==, not =");
    if (token.text == "is" || token.text == "lambda" || token.text == "None") {
      token.place.refuse(fmt::format("{} is not in the language", token.text));
    }
    token.place.refuse(token.kind == Token::Kind::end
                           ? fmt::format("the expression ends where {} is needed", wanted)
                           : fmt::format("{} is needed here", wanted));
  }

  void expect(std::string_view text) {
    if (!accept(text)) refuse_token(fmt::format("'{}'", text));
  }

  void expect_end(std::size_t end) {
    if (at_ != end) refuse_token("an operator");
    ++at_;
  }

  [[nodiscard]] Place since(std::size_t first) const {
    return {source_, tokens_[first].place.begin, tokens_[std::max(at_, first + 1) - 1].place.end};
  }

  static Expr limited(Expr tree) {
    if (tree->depth > max_depth) refuse_depth(tree->place);
    if (tree->nodes > max_nodes) tree->place.refuse("this expression is too large");
    return tree;
  }

  [[nodiscard]] Expr node(Op op, Exprs args, std::size_t first) const {
    return limited(make(op, std::move(args), since(first)));
  }

  Expr bind(std::string_view name, Type type, Place place) {
    return scope_.emplace_back(name, variable(next_slot_++, std::move(type), std::move(place)))
        .second;
  }

  // Operators, from the loosest to the tightest

  Expr conditional() {
    const Nested nested(*this);
    const std::size_t first = at_;
    Expr value = disjunction();
    if (!accept("if")) return value;
    Expr test = disjunction();
    expect("else");
    Expr otherwise = conditional();
    return node(Op::conditional, {test, value, otherwise}, first);
  }

  Expr series(std::string_view word, Op op, Expr (Parser::*operand)()) {
    const std::size_t first = at_;
    Exprs args = {(this->*operand)()};
    while (accept(word)) args.push_back((this->*operand)());
    return args.size() == 1 ? args[0] : node(op, std::move(args), first);
  }

  Expr disjunction() { return series("or", Op::either, &Parser::conjunction); }
  Expr conjunction() { return series("and", Op::both, &Parser::inversion); }

  Expr inversion() {
    const std::size_t first = at_;
    if (!accept("not")) return comparison();
    const Nested nested(*this);
    return node(Op::negation, {inversion()}, first);
  }

  Expr comparison() {
    constexpr std::string_view signs[] = {"==", "!=", "<", "<=", ">", ">=", "in", "not"};
    const std::size_t first = at_;
    std::size_t left_first = at_;
    Expr left = terms();
    Exprs links;
    while (std::ranges::find(signs, peek().text) != std::end(signs)) {
      const std::string_view sign = tokens_[at_++].text;
      if (sign == "not") expect("in");
      const std::size_t right_first = at_;
      Expr right = terms();
      links.push_back(link(sign, left, right, left_first));
      left = std::move(right);
      left_first = right_first;
    }
    return links.empty() ? left : links.size() == 1 ? links[0] : node(Op::both, links, first);
  }

  [[nodiscard]] Expr link(std::string_view sign, const Expr& left, const Expr& right,
                          std::size_t first) const {
    const Op op = sign == "in" || sign == "not"  ? Op::member
                  : sign == "==" || sign == "!=" ? Op::equal
                  : sign.size() == 1             ? Op::less
                                                 : Op::at_most;
    const Expr test = node(op, sign[0] == '>' ? Exprs{right, left} : Exprs{left, right}, first);
    return sign == "!=" || sign == "not" ? node(Op::negation, {test}, first) : test;
  }

  Expr terms() {
    const std::size_t first = at_;
    Expr left = factors();
    for (bool plus = false; (plus = accept("+")) || accept("-");) {
      const Expr right = factors();
      const Kind kind = left->type.kind == right->type.kind ? left->type.kind : Kind::number;
      const Op op = plus ? (kind == Kind::tuple || kind == Kind::list ? Op::concatenate : Op::add)
                         : (kind == Kind::set ? Op::difference : Op::subtract);
      left = node(op, {left, right}, first);
    }
    return left;
  }

  Expr factors() {
    const auto repeats = [](const Expr& operand) {
      return operand->type.kind == Kind::tuple || operand->type.kind == Kind::list;
    };
    const std::size_t first = at_;
    for (Expr left = signed_power();;) {
      const Op op = accept("*")    ? Op::multiply
                    : accept("/")  ? Op::divide
                    : accept("//") ? Op::floor_divide
                    : accept("%")  ? Op::modulo
                                   : Op::omitted;
      if (op == Op::omitted) return left;
      Expr right = signed_power();
      if (op == Op::multiply && repeats(right)) std::swap(left, right);
      left = node(op == Op::multiply && repeats(left) ? Op::repeat : op, {left, right}, first);
    }
  }

  Expr signed_power() {
    const std::size_t first = at_;
    if (const bool minus = accept("-"); minus || accept("+")) {
      const Nested nested(*this);
      const Expr operand = signed_power();
      const Op op = minus ? Op::subtract : Op::add;
      if (operand->is_constant()) return constant(apply(op, 0, operand->value), since(first));
      return node(op, {constant(0), operand}, first);
    }
    Expr base = primary();
    if (!accept("**") && !accept("^")) return base;
    const Nested nested(*this);
    return node(Op::power, {base, signed_power()}, first);
  }

  Expr primary() {
    const std::size_t first = at_;
    for (Expr value = atom();;) {
      if (peek().text == "[") {
        value = subscript(value, first);
      } else if (accept(".")) {
        if (!accept("count")) peek().place.refuse("the only method is count");
        if (value->type.kind == Kind::set || value->type.kind == Kind::iterator) {
          value->place.refuse("only a tuple or a list has a count");
        }
        if (at_ == bare_method_) return value;
        const Arguments given = arguments();
        if (given.size() != 1 || given[0].starred || !given[0].keyword.empty()) {
          since(first).refuse("count takes one argument");
        }
        value = node(Op::count, {value, given[0].value}, first);
      } else {
        return value;
      }
    }
  }

  Expr subscript(const Expr& sequence, std::size_t first) {
    const std::size_t end = tokens_[at_++].partner;
    Exprs args = {sequence};
    do {
      const bool absent = peek().text == ":" || (at_ == end && args.size() > 1);
      args.push_back(absent ? make(Op::omitted, {}) : conditional());
    } while (args.size() < 4 && accept(":"));
    expect_end(end);
    if (args.size() == 2) return node(Op::index, args, first);
    args.resize(4, make(Op::omitted, {}));
    return node(Op::slice, args, first);
  }

  // Atoms

  Expr atom() {
    const std::size_t first = at_;
    const Token& token = peek();
    if (token.kind == Token::Kind::number) return ++at_, constant(token.value, token.place);
    if (accept("True") || accept("False")) return boolean(token.text == "True", token.place);
    if (token.kind == Token::Kind::name && !is_keyword(token.text)) return ++at_, named(token);
    if (token.partner == 0) refuse_token("a value");
    ++at_;
    Expr inside = comprehension(token.partner);
    if (!inside && token.text == "(" && at_ < token.partner)
      inside = tuple_or_single(token.partner);
    if (!inside) inside = node(Op::tuple, items(token.partner), first);
    expect_end(token.partner);
    if (token.text == "(") return inside;
    if (token.text == "{" && token.partner == first + 1) {
      since(first).refuse("the empty set is written set()");
    }
    return node(token.text == "[" ? Op::to_list : Op::to_set, {inside}, first);
  }

  Expr named(const Token& token) {
    const std::size_t first = at_ - 1;
    for (auto bound = scope_.rbegin(); bound != scope_.rend(); ++bound) {
      if (bound->first == token.text) return placed(bound->second, token.place);
    }
    if (token.text == "p") return node(Op::parts, {}, first);
    if (token.text == "n") return node(Op::size, {}, first);
    if (token.text == "conjugate") return node(Op::conjugate, {}, first);
    if (token.text == "hooks") return node(Op::hooks, {}, first);
    if (const auto definition = definition_of(token.text)) {
      Parser inner(*definition, next_slot_);
      const Expr tree = inner.whole_text();
      next_slot_ = inner.next_slot_;
      if (peek().text == "(") token.place.refuse("this is a number already: leave out the (...)");
      return placed(tree, token.place);
    }
    if (!is_function(token.text)) {
      std::vector<std::string_view> variables;
      for (const auto& bound : scope_) variables.push_back(bound.first);
      refuse_name(token.text, variables, has_partition_, token.place);
    }
    if (token.text == "map") return mapping();
    const Arguments given = arguments();
    return limited(call_function(token.text, given, since(first)));
  }

  Exprs items(std::size_t end) {
    Exprs found;
    while (at_ < end) {
      found.push_back(conditional());
      if (!accept(",")) break;
    }
    return found;
  }

  Expr tuple_or_single(std::size_t end) {
    const std::size_t first = at_;
    if (at_ == end) refuse_token("a value");
    const Exprs found = items(end);
    return found.size() == 1 && tokens_[at_ - 1].text != "," ? found[0]
                                                             : node(Op::tuple, found, first);
  }

  Arguments arguments() {
    const std::size_t end = peek().partner;
    expect("(");
    Arguments given;
    if (Expr generator = comprehension(end)) given.push_back({std::move(generator)});
    while (at_ < end && (given.empty() || accept(",")) && at_ < end) {
      Argument& argument = given.emplace_back(Argument{nullptr, accept("*")});
      if (!argument.starred && peek().kind == Token::Kind::name && peek(1).text == "=") {
        argument.keyword = peek().text;
        at_ += 2;
      }
      argument.value = conditional();
    }
    expect_end(end);
    return given;
  }

  // map(f, a, b) is (f(x, y) for x, y in zip(a, b)).
  Expr mapping() {
    const std::size_t first = at_ - 1;
    const std::size_t end = peek().partner;
    expect("(");
    const Token& function = peek();
    Expr counted;
    if (is_function(function.text) && function.text != "map" && peek(1).text == ",") {
      ++at_;
    } else {
      const std::size_t comma = find(",", end);
      if (comma == end || tokens_[comma - 1].text != "count" || tokens_[comma - 2].text != ".") {
        function.place.refuse("map needs a function first, such as isprime or p.count");
      }
      const std::size_t outer = std::exchange(bare_method_, comma);
      counted = primary();
      bare_method_ = outer;
    }
    expect(",");
    const Exprs sequences = items(end);
    expect_end(end);
    if (sequences.empty() || (counted && sequences.size() > 1)) {
      since(first).refuse("map needs a sequence for each argument of its function");
    }
    Exprs targets;
    Arguments given;
    for (const Expr& sequence : sequences) {
      require_sequence(*sequence);
      targets.push_back(variable(next_slot_++, sequence->type.item(), sequence->place));
      given.push_back({targets.back()});
    }
    const Expr item = counted ? node(Op::count, {counted, targets[0]}, first)
                              : call_function(function.text, given, since(first));
    require_value(*item);
    const bool one = sequences.size() == 1;
    return node(Op::generator,
                {one ? targets[0] : node(Op::tuple, targets, first),
                 one ? sequences[0] : node(Op::zip, sequences, first), boolean(true), item},
                first);
  }

  // Comprehensions

  // The first `word` from here to `end` that is in no bracket, or `end`.
  [[nodiscard]] std::size_t find(std::string_view word, std::size_t end) const {
    std::size_t found = at_;
    while (found < end && tokens_[found].text != word) {
      found = std::max(found, tokens_[found].partner) + 1;
    }
    return found;
  }

  // Null if the tokens up to `end` are none.
  Expr comprehension(std::size_t end) {
    const std::size_t first = at_;
    const std::size_t first_clause = find("for", end);
    if (first_clause == end) return nullptr;
    const std::size_t outer = scope_.size();
    std::vector<Exprs> clauses;
    for (at_ = first_clause; accept("for");) clauses.push_back(clause(end));
    if (at_ != end) refuse_token("'if', 'for' or the end of the comprehension");
    at_ = first;
    Expr item = conditional();
    if (peek().text == ",") peek().place.refuse("put the tuple or the generator in brackets");
    expect_end(first_clause);
    if (item->type.kind == Kind::iterator) require_value(*item);
    scope_.resize(outer);
    at_ = end;
    for (std::size_t i = clauses.size(); i-- > 0;) {
      clauses[i].push_back(item);
      item = node(Op::generator, clauses[i], first);
      if (i + 1 < clauses.size()) item = node(Op::flatten, {item}, first);
    }
    return item;
  }

  // The target, the sequence and the test.
  Exprs clause(std::size_t end) {
    const std::size_t first = at_;
    const std::size_t in = at_ = find("in", end);
    expect("in");
    const Expr sequence = disjunction();
    require_sequence(*sequence);
    const std::size_t after = std::exchange(at_, first);
    const Expr target = targets(sequence->type.item(), in);
    at_ = after;
    Exprs tests;
    while (accept("if")) tests.push_back(disjunction());
    return {target, sequence,
            tests.empty()       ? boolean(true)
            : tests.size() == 1 ? tests[0]
                                : node(Op::both, tests, first)};
  }

  Expr targets(const Type& type, std::size_t end) {
    const std::size_t first = at_;
    if (find(",", end) == end) {
      Expr single = target(type);
      if (at_ != end) refuse_token("'in'");
      return single;
    }
    Exprs found;
    for (bool more = true; more && at_ < end && found.size() < type.items.size();
         more = accept(",")) {
      found.push_back(target(type.items[found.size()]));
    }
    if (!type.fixed || found.size() != type.items.size() || at_ != end) {
      at_ = end;
      since(first).refuse("the items are not tuples with one value for each of these names");
    }
    return node(Op::tuple, found, first);
  }

  Expr target(const Type& type) {
    const Token& token = peek();
    if (accept("(")) {
      Expr inner = targets(type, token.partner);
      ++at_;
      return inner;
    }
    if (token.kind != Token::Kind::name || is_keyword(token.text)) refuse_token("a name");
    ++at_;
    return bind(token.text, type.kind == Kind::none ? Type{} : type, token.place);
  }

  std::shared_ptr<const std::string> source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  unsigned depth_ = 0;
  bool has_partition_ = true;  // or else the text is about one part
  Slot next_slot_;
  std::vector<std::pair<std::string_view, Expr>> scope_;
  std::size_t bare_method_ = 0;  // the token before which `.count` needs no argument, in a map
};

}  // namespace

Expr parse_value(std::string_view text) {
  Expr tree = Parser(text).whole_text();
  if (tree->type.kind == Kind::iterator) require_value(*tree);
  return tree;
}

Expr parse_number(std::string_view text) {
  Expr tree = Parser(text).whole_text();
  require_number(*tree);
  return tree;
}

Expr parse_condition(std::string_view text) {
  const Expr tree = Parser(text).whole_text();
  require_condition(*tree);
  return tree->type.truth ? tree : make(Op::truth, {tree}, tree->place);
}

Expr parse_part_condition(std::string_view text) { return Parser(text).every_part(); }

Expr parse_part_number(std::string_view text) {
  Expr tree = Parser(text).of_part("a number of colours").second;
  require_number(*tree);
  return tree;
}

bool names_a_part(std::string_view text) {
  const auto joins = [&](std::size_t at) {
    return at < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == 'x' && !joins(at - 1) && !joins(at + 1)) return true;
  }
  return false;
}

}  // namespace ferrers::expression
