// Renames a method with its overrides and calls, and leaves other classes' methods of that name alone:
//   hookshift -t ./rename-method.ts --method='Shop\Basket::add' --to=addItem
import { defineTransform } from 'hookshift';

export default defineTransform(
  (file, api, options) => {
    const [className, method] = String(options.method).split('::');
    const { to } = options;
    if (!className || !method || typeof to !== 'string') throw new Error('give --method=Class::name and --to=name');
    if (!file.source.toLowerCase().includes(method.toLowerCase())) return;

    const base = api.project.findClass(className)?.name;
    if (base === undefined) throw new Error(`there is no class ${className}`);
    const isNamed = (name: string): boolean => name.toLowerCase() === method.toLowerCase();
    const inFamily = (name: string | undefined): boolean => {
      const found = name === undefined ? undefined : api.project.findClass(name);
      return found !== undefined && [found.name, ...found.ancestors].includes(base);
    };

    for (const declaration of api.find('class')) {
      const supertypes = [declaration, declaration.parent, ...declaration.interfaces];
      if (!supertypes.some((node) => node && inFamily(api.project.classNameOf(node)))) continue;
      for (const member of declaration.members) {
        if (member.kind === 'method' && isNamed(member.name.text)) api.replace(member.name, to);
      }
    }

    for (const call of [...api.find('methodCall'), ...api.find('staticCall')]) {
      if (call.name.kind !== 'identifier' || !isNamed(call.name.text)) continue;
      const targets = api.project.targetsOf(call);
      if (!targets || targets.some(inFamily) !== targets.every(inFamily)) {
        throw new Error(`cannot tell what ${api.text(call)} calls`);
      }
      if (targets.some(inFamily)) api.replace(call.name, to);
    }
    return api.toSource();
  },
  { atomic: true },
);
