import { service, serviceLocator, taggedLocator } from 'partita/dependency-injection';
import { ControllerResolver, FragmentRenderer } from 'partita/http-kernel';
import { Route } from 'partita/routing';
import { Controller } from '../../Controller/Controller.ts';
import { ControllerServices } from '../../Controller/ControllerServices.ts';
import { JsonEncoder } from '../../Controller/JsonEncoder.ts';
import { Templates } from '../../Controller/Templates.ts';
import { ViewListener } from '../../EventListener/ViewListener.ts';
import { ControllerPass } from '../Compiler/ControllerPass.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container
      .register('controller_resolver', ControllerResolver)
      .setArgument('$resolvers', taggedLocator('controller.argument_resolver'))
      .addTag('kernel.cache_warmer', { required: true, priority: -100 });
    container.register('fragment_renderer', FragmentRenderer);
    container.register('controller.services', ControllerServices);
    container
      .register('controller.templates', Templates)
      .addArgument(serviceLocator({ twig: service('twig', { optional: true }) }));
    container
      .register('controller.view_listener', ViewListener)
      .setArgument('$bundles', container.getParameter('kernel.bundles'));
    container.register('json_encoder', JsonEncoder);
    container.setAlias('partita/framework-bundle#JsonEncoderInterface', 'json_encoder');

    container
      .registerForAutoconfiguration('partita/http-kernel#ArgumentResolverInterface')
      .addTag('controller.argument_resolver');
    container.registerForAutoconfiguration(Controller).addTag('controller').addMethodCall('setControllerServices');
    container.registerAttributeForAutoconfiguration(Route, (definition) =>
      definition.clearTag('controller').addTag('controller'),
    );
    container.addCompilerPass(new ControllerPass(), 50);
  },
});
