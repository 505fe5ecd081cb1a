services:
  NewsBundle\: { resource: '../../{Controller,Entity,EventListener,Repository,Service}' }
